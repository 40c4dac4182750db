/** What makes the steps a story: the idea that opens it, and the lines that stand for asides. */

import { useContext } from "preact/hooks";
import { Icon } from "../controls/icon.tsx";
import { LABELS } from "../engine/labels.ts";
import type { Aside, Story } from "../engine/types.ts";
import { Sentence } from "../math/formula.tsx";
import { Actions } from "../pictures/context.ts";
import { Aftermath } from "../pictures/parts.tsx";
import { lengthOf } from "./route.ts";

export function Idea({ story, route }: { story: Story; route: number[] }) {
  const actions = useContext(Actions);
  return (
    <>
      <h2>{LABELS.IDEA}</h2>
      <div class="picture">
        <ol class="idea">
          {story.idea.map(({ title, text, step }) => {
            const line = (
              <>
                <span>
                  <b>{title}.</b> <Sentence text={text} />
                </span>{" "}
                <span class="destination">
                  <span class="number">Step {route.indexOf(step) + 1}</span>
                  {actions && <Icon name="next" />}
                </span>
              </>
            );
            return (
              <li key={step}>
                {actions ? (
                  <button type="button" class="point" onClick={() => actions.goToStep(step)}>
                    {line}
                  </button>
                ) : (
                  <p class="point">{line}</p>
                )}
              </li>
            );
          })}
        </ol>
      </div>
    </>
  );
}

/** One line for each stretch of steps that the route has just passed over. */
export function Folded({ asides }: { asides: Aside[] }) {
  const actions = useContext(Actions);
  if (asides.length === 0) return null;
  return (
    <ul class="asides" aria-label="Folded steps">
      {asides.map((aside) => (
        <li key={aside.first}>
          <b>{aside.title}.</b>{" "}
          <Aftermath>
            <Sentence text={aside.summary} />
          </Aftermath>{" "}
          {actions ? (
            <button type="button" class="link" onClick={() => actions.goToStep(aside.first)}>
              Show {lengthOf(aside)}
            </button>
          ) : (
            `(${lengthOf(aside)}, not shown)`
          )}
        </li>
      ))}
    </ul>
  );
}

/** Says that the step on show is in an aside, and offers the way out. */
export function Detour({ aside, onLeave }: { aside: Aside; onLeave(): void }) {
  return (
    <p class="detour">
      <span>
        <span class="label">Off the route</span> <Aftermath>{aside.title}</Aftermath>
      </span>
      <button type="button" class="link" onClick={onLeave}>
        Fold and go on
      </button>
    </p>
  );
}
