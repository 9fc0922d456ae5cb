import { render } from "preact";
import { Page } from "./page.tsx";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/forms.css";
import "./styles/answer.css";

render(<Page />, document.getElementById("page") ?? document.body);
