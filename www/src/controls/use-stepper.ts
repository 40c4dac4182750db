import { useMemo, useState } from "preact/hooks";

export interface Stepper {
  index: number;
  count: number;
  /** Whether this position's outcome is still hidden for the class to guess. */
  concealed: boolean;
  /** Whether there is nothing further to show. */
  isFinished: boolean;
  go(index: number): void;
  /** Reveals the outcome if it is hidden, and otherwise moves on. */
  forward(): void;
}

interface Sequence {
  /** What is stepped through. When it changes, its outcomes are hidden afresh. */
  run: unknown;
  index: number;
  count: number;
  guess: boolean;
  onMove(index: number): void;
}

export function useStepper({ run, index, count, guess, onMove }: Sequence): Stepper {
  const occasion = useMemo(() => ({}), [run, guess]);
  const [revealed, setRevealed] = useState({ occasion, index: -1 });
  const concealed = guess && (revealed.occasion !== occasion || index > revealed.index);
  const go = (wanted: number) => {
    const target = Math.max(0, Math.min(count - 1, wanted));
    if (target === index) return;
    if (guess) setRevealed({ occasion, index: target < index ? target : target - 1 });
    onMove(target);
  };
  return {
    index,
    count,
    concealed,
    isFinished: index >= count - 1 && !concealed,
    go,
    forward: () => (concealed ? setRevealed({ occasion, index }) : go(index + 1)),
  };
}
