import { render } from "preact";
import { copyFormulasAsAscii } from "./math/clipboard.ts";
import { App } from "./shell/app.tsx";
import "./styles/index.css";

const page = document.getElementById("page");
if (page) {
  page.replaceChildren();
  render(<App />, page);
}
document.addEventListener("copy", copyFormulasAsAscii);
