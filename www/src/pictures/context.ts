import { createContext } from "preact";
import type { Basis, Edit } from "../engine/types.ts";

/** What a picture may ask of the page. A hand-out has none of it. */
export interface PictureActions {
  openBasis(basis: Basis): void;
  goToStep(index: number): void;
  applyEdit(edit: Edit): void;
  saveDiagrams(): void;
}

export const Actions = createContext<PictureActions | undefined>(undefined);

/** Whether outcomes are hidden for the class to guess. */
export const Concealed = createContext(false);
