import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { IconButton } from "../controls/icon.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { LABELS } from "../engine/labels.ts";
import type { ProcessKind, ProcessNode, ProcessTree } from "../engine/types.ts";
import { Display, Sentence } from "../math/formula.tsx";
import { spoken } from "../math/linear.ts";
import { em, Figure, useRoom } from "./figure.tsx";
import { asButton, Line } from "./line.tsx";
import { BOX_HEIGHT, type Box, backEdge, firstCollapsed, layOutProcess } from "./process-layout.ts";

const ZOOM_STEP = 1.25;
const KINDS: Record<ProcessKind, string> = {
  unfold: LABELS.UNFOLD,
  case: LABELS.CASE,
  constructor: LABELS.CONSTRUCTOR,
  lemma: LABELS.LEMMA,
  whistle: LABELS.WHISTLE,
  generalise: LABELS.GENERALISE,
  fold: LABELS.FOLD,
  leaf: LABELS.LEAF,
};

/** A process tree or a proof, to collapse, pan and zoom. */
export function ProcessFigure({ tree, opensAt = 0 }: { tree: ProcessTree; opensAt?: number }) {
  // A new key makes a new tree start afresh, with none of the last one's nodes collapsed.
  const key = useMemo(() => Symbol(), [tree]);
  return <Explorer key={key} nodes={tree.nodes} opensAt={opensAt} />;
}

function Explorer({ nodes, opensAt }: ProcessTree & { opensAt: number }) {
  const [frame, room] = useRoom((room) => room);
  const [collapsed, setCollapsed] = useState(() => firstCollapsed(nodes));
  const [selected, select] = useState(opensAt);
  const [pointed, point] = useState<number>();
  const [chosenZoom, setZoom] = useState<number>();
  const { boxes, width, height } = useMemo(
    () => layOutProcess(nodes, collapsed),
    [nodes, collapsed],
  );
  const zoom = chosenZoom ?? Math.max(0.7, Math.min(1, (room - 4) / width));
  const zoomBy = (factor: number) => setZoom(Math.max(0.2, Math.min(3, zoom * factor)));
  const toggle = (id: number) => {
    const next = new Set(collapsed);
    if (!next.delete(id)) next.add(id);
    setCollapsed(next);
    select(id);
  };
  useLayoutEffect(() => {
    const box = frame.current;
    if (box)
      box.scrollLeft =
        ((boxes.get(nodes[opensAt]?.back ?? 0)?.x ?? 0) / width) * box.scrollWidth -
        box.clientWidth / 2;
  }, [zoom]);

  const node = nodes[pointed ?? selected];
  const caption = (
    <>
      <span class="key line fold">fold</span>
      <span class="key line whistle">whistle</span>
      <span class="zoom tool">
        <IconButton icon="minus" label="Zoom out" onClick={() => zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon="plus" label="Zoom in" onClick={() => zoomBy(ZOOM_STEP)} />
        <button type="button" class="link" onClick={() => setZoom((room - 4) / width)}>
          Fit
        </button>
        <button type="button" class="link" onClick={() => setCollapsed(new Set())}>
          Expand all
        </button>
      </span>
    </>
  );
  return (
    <Figure name="process-tree" caption={caption}>
      <Scroller class="process" label="Process tree" element={frame}>
        <svg
          class="drawing"
          viewBox={`0 0 ${width} ${height}`}
          style={{ width: em(width * zoom) }}
          onPointerMove={({ buttons, movementX, movementY }) => {
            if (buttons === 1) frame.current?.scrollBy(-movementX, -movementY);
          }}
          onWheel={(event) => {
            if (!event.ctrlKey) return;
            event.preventDefault();
            zoomBy(ZOOM_STEP ** -Math.sign(event.deltaY));
          }}
        >
          <title>
            Drag to pan. Point at a node or tab to it to read it; choose it twice to collapse it.
          </title>
          {[...boxes.values()].map((box) => (
            <Edges key={box.id} box={box} boxes={boxes} />
          ))}
          {[...boxes.values()].map((box) => (
            <Node
              key={box.id}
              box={box}
              isSelected={box.id === selected}
              ancestor={nodes[box.node.back ?? -1]}
              isPointed={box.id === pointed}
              onPoint={point}
              isCollapsed={collapsed.has(box.id)}
              onSelect={select}
              onToggle={toggle}
            />
          ))}
        </svg>
      </Scroller>
      {node && (
        <div class="card" aria-live="polite">
          <Display formula={node.term} />
          <p>
            <span class="label">{KINDS[node.kind]}</span> <Sentence text={node.note} />
          </p>
        </div>
      )}
    </Figure>
  );
}

function Edges({ box, boxes }: { box: Box; boxes: Map<number, Box> }) {
  const parent = boxes.get(box.parent ?? -1);
  const ancestor = boxes.get(box.node.back ?? -1);
  const arrow = ancestor && backEdge(box, ancestor);
  const isWhistle = box.node.kind === "whistle" || box.node.kind === "generalise";
  const top = box.y - BOX_HEIGHT / 2;
  const stem = box.edge.length > 0 ? "v8m0 17v4" : "v29";
  return (
    <>
      {parent && <path class="edges" d={`M${parent.x} ${parent.y}V${top - 29}H${box.x}${stem}`} />}
      {arrow && (
        <g class={isWhistle ? "back whistle" : "back fold"}>
          <path d={arrow.shaft} />
          <path class="tip" d={arrow.tip} />
        </g>
      )}
      {box.edge.length > 0 && (
        <text class="edge-label" x={box.x} y={top - 8}>
          <Line pieces={box.edge} />
        </text>
      )}
    </>
  );
}

interface NodeProps {
  box: Box;
  /** The node that its arrow returns to. */
  ancestor: ProcessNode | undefined;
  isPointed: boolean;
  isSelected: boolean;
  isCollapsed: boolean;
  onPoint(id: number | undefined): void;
  onSelect(id: number): void;
  onToggle(id: number): void;
}

function Node(props: NodeProps) {
  const { box, ancestor, isPointed, isSelected, isCollapsed, onPoint, onSelect, onToggle } = props;
  const { id, node, x, y, width, term } = box;
  const hasChildren = node.children.length > 0;
  const choose = () => (isSelected && hasChildren ? onToggle(id) : onSelect(id));
  const [point, leave] = [() => onPoint(id), () => onPoint(undefined)];
  const pointing = { onPointerEnter: point, onFocus: point, onPointerLeave: leave, onBlur: leave };
  const isOpen = hasChildren ? !isCollapsed : undefined;
  const edge = node.edge ? `${spoken(node.edge)}: ` : "";
  const back = ancestor ? `, back to ${spoken([ancestor.term])}` : "";
  return (
    <g
      class={`box ${node.kind} ${isSelected ? "selected" : ""} ${isPointed ? "pointed" : ""}`}
      transform={`translate(${x} ${y})`}
      {...asButton(`${edge}${KINDS[node.kind]}: ${spoken([node.term])}${back}`, choose, isOpen)}
      {...pointing}
    >
      <rect x={-width / 2} y={-BOX_HEIGHT / 2} width={width} height={BOX_HEIGHT} rx={6} />
      <text class="kind" y={-8}>
        {KINDS[node.kind]}
      </text>
      <text y={14}>
        <Line pieces={term} />
      </text>
      {hasChildren && (
        <g transform={`translate(0 ${BOX_HEIGHT / 2 + 2})`}>
          <circle r={7} />
          <path d={isCollapsed ? "M-4 0h8M0 -4v8" : "M-4 0h8"} />
        </g>
      )}
    </g>
  );
}
