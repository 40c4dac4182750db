// Cuts the starter from the page's engine: a copy with only the functions that the opening example
// calls, so that its first step need not wait for the whole download. What is left is the engine's
// own code, and what is cut traps, so the starter gives the engine's answer or none.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { default: binaryen } = await import(pathToFileURL(join(process.env.BINARYEN, "index.js")));

const PACKAGE = new URL("../wasm/pkg/", import.meta.url);
const engine = readFileSync(new URL("loopstill_bg.wasm", PACKAGE));
const source = readFileSync(new URL("../examples/power.imp", import.meta.url), "utf8");
const QUESTIONS = [
  { kind: "read", source },
  { kind: "verify", source, options: { method: "auto", iterationLimit: 8 } },
];

const observed = await answers(instrumented(), "observed");
const starter = without((name) => observed.exports[`ran ${name}`].value === 0);
assert.ok((await answers(starter, "starter")).replies === observed.replies, "The starter differs.");
writeFileSync(new URL("starter.wasm", PACKAGE), starter);

async function answers(module, instance) {
  const bridge = await import(new URL(`loopstill.js?${instance}`, PACKAGE));
  const exports = bridge.initSync({ module });
  const ask = (question) => bridge.playground(JSON.stringify(question), () => {});
  // Twice over, because the allocator takes other paths once it has been used.
  return { exports, replies: [...QUESTIONS, ...QUESTIONS].map(ask).join("\n") };
}

/** The engine with an exported flag for each function, which a call raises. */
function instrumented() {
  return rewritten([], (module, { name, body }) => {
    const flag = `ran ${name}`;
    module.addGlobal(flag, binaryen.i32, true, module.i32.const(0));
    module.addGlobalExport(flag, flag);
    return module.block(null, [module.global.set(flag, module.i32.const(1)), body], binaryen.auto);
  });
}

function without(isUnused) {
  const tidying = [
    "remove-unused-module-elements",
    "reorder-locals",
    "duplicate-function-elimination",
  ];
  return rewritten(tidying, (module, { name, body }) =>
    isUnused(name) ? module.unreachable() : body,
  );
}

function rewritten(passes, newBody) {
  const { Features } = binaryen;
  const features = [
    Features.BulkMemory,
    Features.BulkMemoryOpt,
    Features.Multivalue,
    Features.MutableGlobals,
    Features.NontrappingFPToInt,
    Features.ReferenceTypes,
    Features.SignExt,
  ];
  const module = binaryen.readBinary(
    engine,
    features.reduce((all, one) => all | one),
  );
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const each = module.getFunctionByIndex(index);
    const info = binaryen.getFunctionInfo(each);
    if (info.body) binaryen.Function.setBody(each, newBody(module, info));
  }
  module.runPasses(passes);
  return module.emitBinary();
}
