import { useLayoutEffect, useState } from "preact/hooks";
import { linkTo } from "./address.ts";
import type { State } from "./state.ts";

/** The link to a state, or why there is none. */
export function useLink(state: State): { link?: string; problem?: string } {
  const [result, setResult] = useState({});
  useLayoutEffect(() => {
    let isWanted = true;
    linkTo(state).then(
      (link) => isWanted && setResult({ link }),
      (error: Error) => isWanted && setResult({ problem: error.message }),
    );
    return () => {
      isWanted = false;
    };
  }, [JSON.stringify(state)]);
  return result;
}
