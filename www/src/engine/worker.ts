import { initSync, playground } from "../../../wasm/pkg/loopstill.js";
import type { FromWorker, ToWorker } from "./types.ts";

const send = (message: FromWorker) => self.postMessage(message);

self.onmessage = ({ data: { module, request } }: MessageEvent<ToWorker>) => {
  try {
    initSync({ module });
    send({ reply: playground(request, self) });
  } catch (error) {
    send({ crash: String(error) });
  }
};
