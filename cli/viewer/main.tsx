import "./styles/base.css";
import "./styles/layout.css";
import "./styles/tree.css";
import "./styles/form.css";
import "./styles/dialogs.css";
import { render } from "preact";
import { App } from "./app.tsx";
import { connect } from "./connection.ts";
import { Editor } from "./session/editor.ts";

const session = connect();
const root = document.getElementById("page");
if (root) render(<App session={session} editor={new Editor(session)} />, root);
