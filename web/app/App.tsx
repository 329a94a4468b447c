import type { JSX } from "preact";
import { Controls } from "../panel/Controls";
import { Stage } from "../stage/Stage";
import { LabPanel } from "../tabs/LabPanel";
import { later } from "./lazy";
import { Toolbar } from "./Toolbar";

export function App(): JSX.Element {
  return (
    <main>
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <path d="M16 3 30 28H16z" fill="#c9453c" />
          <path d="M16 3 2 28h14z" fill="#3680b9" />
          <path d="M9 15.5h14L16 28z" fill="#f7f7f7" />
        </svg>
        Curlscope
      </h1>
      <Toolbar />
      <Stage />
      <div class="side">
        <Controls />
        <LabPanel />
      </div>
      {later.value && <later.value.Dialogs />}
    </main>
  );
}
