import type { Session } from "../state/session.ts";

/** The dialogs that a button of the page opens. */
export const PANEL_TITLES = {
  gallery: "Examples",
  drafts: "Drafts",
  export: "Export",
  share: "Share",
  about: "How it works",
};

export type Panel = keyof typeof PANEL_TITLES;

export interface PanelProps {
  session: Session;
  onClose(): void;
}
