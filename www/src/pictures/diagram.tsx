import { useContext } from "preact/hooks";
import { Scroller } from "../controls/scroller.tsx";
import { LABELS } from "../engine/labels.ts";
import type { Diagram } from "../engine/types.ts";
import { OutlineBar } from "../figures/array-bar.tsx";
import { Figure } from "../figures/figure.tsx";
import { Conjunction } from "../math/formula.tsx";
import { piecesOfText, spoken } from "../math/linear.ts";
import { Actions } from "./context.ts";

/** An invariant about arrays at the start, after some turns and at the exit. */
export function DiagramPicture(props: Diagram & { isProved?: boolean }) {
  const { bars, moments, rest, isProved } = props;
  const actions = useContext(Actions);
  const latex = isProved && actions && (
    <button type="button" class="link tool" onClick={actions.saveDiagrams}>
      Save as LaTeX
    </button>
  );
  return (
    <Figure name="invariant" caption={latex}>
      <Scroller label="The invariant, drawn">
        <div class="diagram" style={{ "--tail": tailOf(props) }}>
          {moments.map(({ title, places, description }) => (
            <div
              key={title}
              class="moment"
              role="img"
              aria-label={`${title}. ${spoken(description)}`}
            >
              <span class="moment-title">{title}</span>
              <div>
                {bars.map((bar, index) => (
                  <OutlineBar
                    key={index}
                    bar={bar}
                    places={places[index] ?? []}
                    moments={moments.map((each) => each.places[index] ?? [])}
                  />
                ))}
              </div>
            </div>
          ))}
          {rest.length > 0 && (
            <p class="besides">
              <span class="moment-title">{LABELS.BESIDES}</span> <Conjunction parts={rest} />
            </p>
          )}
        </div>
      </Scroller>
    </Figure>
  );
}

/** The most characters that stand after the end of a bar. All leave room for them, and so line up. */
function tailOf({ bars, moments }: Diagram): number {
  const tails = moments.flatMap(({ places }) =>
    bars.map(({ cuts }, index) => {
      const at = places[index] ?? [];
      const last = cuts.filter((cut, place) => at[place] === Math.max(...at) && !cut.isAfter);
      const pieces = piecesOfText(
        last.flatMap((cut) => [cut.index, " ="]),
        false,
      );
      return pieces.reduce((sum, piece) => sum + piece.text.length, 0);
    }),
  );
  return Math.max(0, ...tails);
}
