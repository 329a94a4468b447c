/** Saves a run's history. The scene is run afresh to its end time, so the file is the command line's. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Progress } from "../generated/types";
import { LabClient } from "../lab/client";
import { report } from "../lab/trouble";
import { paneScene } from "../scene/store";
import { download } from "../ui/download";
import { fileStem } from "./pictures";

const worker = new LabClient("history");

export function HistoryButton(): JSX.Element {
  /** The share of the time steps that are done. Undefined unless the scene is being run. */
  const done = useSignal<number | undefined>(undefined);
  // Closing the dialog cancels the run.
  useEffect(() => () => worker.stop(), []);

  const save = async (): Promise<void> => {
    const name = `${fileStem()}-history.csv`;
    done.value = 0;
    const onProgress = (progress: Progress): void => {
      done.value = progress.done / progress.total;
    };
    await worker
      .ask({ ask: "history", scene: paneScene.value }, { onProgress })
      .then((text) => download(name, text), report);
    done.value = undefined;
  };
  if (done.value === undefined)
    return (
      <button type="button" onClick={save}>
        History (CSV)
      </button>
    );
  return (
    <button type="button" onClick={() => worker.stop()}>
      Cancel the history
      <progress value={done.value} aria-hidden="true" />
    </button>
  );
}
