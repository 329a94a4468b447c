import "../styles/base.css";
import "../styles/layout.css";
import "../styles/controls.css";
import "../styles/stage.css";
import "../styles/messages.css";
import "../styles/exercises.css";
import "../styles/markdown.css";
import "../styles/homework.css";
import "../styles/writing.css";
import "../styles/drawing.css";
import "../styles/wires.css";
import "../styles/plots.css";
import "../styles/userDefined.css";
import "../styles/figures.css";
import "../styles/parameters.css";
import "../styles/working.css";
import "../styles/panes.css";
import "../styles/dialogs.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { startGeometry } from "../draw/geometry";
import { download } from "../lab/modules";
import { report } from "../lab/trouble";
import { startExercises } from "../lessons/exercises/marking";
import { startLessons } from "../lessons/progress";
import { startAdjustments } from "../methods/adjustments";
import { startDispersion } from "../run/dispersion";
import { frame, refusal, startEngine, tick } from "../run/engine";
import { startInspecting } from "../run/inspecting";
import { startParameterSweeps } from "../run/parameterSweep";
import { startPmlReflection } from "../run/pmlReflection";
import { startQueries } from "../run/queries";
import { startRecording } from "../run/records";
import { startReplay } from "../run/replay";
import { startRounds } from "../run/rounds";
import { startStability } from "../run/stability";
import { startStudies } from "../run/studies";
import { startSweeps } from "../run/sweep";
import { startUserDefined } from "../run/userDefined";
import { startWorking } from "../run/working";
import { scene } from "../scene/store";
import { startRequests } from "../stage/requests";
import { loadTypesetter } from "../ui/Maths";
import { startCamera } from "../view/camera";
import { backend, paint, startPainter } from "../view/painter";
import { App } from "./App";
import { followAddress, startAddress } from "./address";
import { closeDialogsOnBack } from "./dialogHistory";
import { acceptDrops } from "./files";
import { listenForKeys } from "./keys";
import { startLayout } from "./layout";
import { loadLater } from "./lazy";
import { isProjector, startProjector } from "./projector";
import { keepRefusedDrafts } from "./resuming";
import { startTheme } from "./theme";
import { keepTourOutOfTheWay } from "./tour";

async function storeForOffline(): Promise<void> {
  const script = backend.value === "webgpu" ? "./offline.js?without=webgl2" : "./offline.js";
  const offline = await navigator.serviceWorker.register(script);
  await offline.update();
}

/** What can wait until the field is moving. */
function afterFirstPicture(): void {
  document.documentElement.classList.add("with-font");
  loadLater()
    .then(({ listenForHelp }) => listenForHelp(() => !isProjector.value))
    .catch(report);
  loadTypesetter().catch(console.warn);
  // Without a network or HTTPS, or in a sandbox, there is nothing to store and nothing to report.
  if (!SINGLE_FILE && import.meta.env.PROD) storeForOffline().catch(() => {});
}

function showDownload(): void {
  const { received, total } = download.value;
  if (received)
    document.querySelector("#boot progress")?.setAttribute("value", `${received / total}`);
}

async function start(): Promise<void> {
  effect(showDownload);
  startTheme();
  startLayout();
  startProjector();
  const painter = startPainter();
  await followAddress();
  await keepRefusedDrafts();

  startEngine();
  startAdjustments();
  startRecording();
  startCamera();
  startRequests();
  startInspecting();
  startQueries();
  startWorking();
  startGeometry();
  startReplay();
  startStability();
  startUserDefined();
  startDispersion();
  startStudies();
  startSweeps();
  startPmlReflection();
  startParameterSweeps();
  startRounds();
  startLessons();
  startExercises();
  keepTourOutOfTheWay();
  closeDialogsOnBack();
  startAddress();
  listenForKeys();
  acceptDrops();
  effect(() => {
    document.title = [scene.value.title.slice(0, 80), "Curlscope"].filter(Boolean).join(" · ");
  });

  render(<App />, document.querySelector("#app") ?? document.body);
  tick(performance.now());
  await painter;

  const boot = document.querySelector("#boot");
  const animate = (now: number): void => {
    requestAnimationFrame(animate);
    tick(now);
    paint();
    if (boot?.isConnected && (frame.value || refusal.value)) {
      boot.remove();
      performance.mark("first picture");
      setTimeout(afterFirstPicture, 50);
    }
  };
  requestAnimationFrame(animate);
}

start().catch((error) => {
  const message = document.querySelector("#boot p");
  if (message)
    message.textContent = `Curlscope could not start. It needs a current Chrome, Edge, Firefox or Safari, and all of its files. ${error}`;
});
