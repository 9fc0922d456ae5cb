import { render } from "preact";
import { compiled } from "./engine/run.ts";
import { Page } from "./page.tsx";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/forms.css";
import "./styles/answer.css";

// The download is the longest wait, so it begins before anything is drawn. A task reports its failure.
compiled().catch(() => {});

render(<Page />, document.getElementById("page") ?? document.body);
