const PATHS = {
  first: "M6 5v14M18 5l-8 7 8 7",
  previous: "M15 5l-8 7 8 7",
  next: "M9 5l8 7-8 7",
  last: "M18 5v14M6 5l8 7-8 7",
  skip: "M5 6l6 6-6 6M13 6l6 6-6 6",
  play: "M7 5v14l12-7z",
  pause: "M8 5v14M16 5v14",
  yes: "M4 13l5 5L20 6",
  no: "M6 6l12 12M18 6L6 18",
  unsure: "M8 9a4 4 0 1 1 6 3.4c-1.3.8-2 1.4-2 2.6M12 19v.1",
  warning: "M12 5v9M12 19v.1",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  down: "M6 9l6 6 6-6",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
};

type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface Props {
  icon: IconName;
  label: string;
  onClick(): void;
  /** The button stays focusable, so that the keyboard is not lost at the end of a run. */
  inactive?: boolean;
}

export function IconButton({ icon, label, onClick, inactive = false }: Props) {
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={label}
      title={label}
      aria-disabled={inactive}
      onClick={inactive ? undefined : onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
