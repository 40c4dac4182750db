import { useEffect, useState } from "preact/hooks";
import { Icon } from "./icon.tsx";

const FEEDBACK_MS = 1500;

interface Props {
  text: string;
  label: string;
  compact?: boolean;
}

export function CopyButton({ text, label, compact = false }: Props) {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return undefined;
    const timer = setTimeout(() => setCopied(false), FEEDBACK_MS);
    return () => clearTimeout(timer);
  }, [copied]);

  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
    } catch {
      // Frames and plain HTTP have no clipboard.
      prompt("Copy this:", text);
    }
  };
  const name = copied ? "Copied" : label;
  return (
    <button
      type="button"
      class={compact ? "copy" : "primary"}
      aria-label={name}
      title={name}
      onClick={copy}
    >
      <Icon name={copied ? "yes" : "copy"} />
      {!compact && name}
    </button>
  );
}
