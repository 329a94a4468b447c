import { useSignal } from "@preact/signals";
import { strToU8, zipSync } from "fflate";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { encode } from "uqr";
import { report } from "../lab/trouble";
import { description, solver } from "../run/engine";
import { FIGURES } from "../run/figures";
import { can } from "../scene/methods";
import { activePane, draft, paneScene, recheck } from "../scene/store";
import { copyFrom } from "../ui/clipboard";
import { Dialog } from "../ui/Dialog";
import { download } from "../ui/download";
import { whole } from "../ui/format";
import { Select } from "../ui/inputs";
import { Caveats } from "./Caveats";
import { embedCode } from "./embed";
import { recordingFormat } from "./formats";
import { HistoryButton } from "./HistoryButton";
import { fileStem, savePicture, startRecorder } from "./pictures";
import { forTheRoom, isLocal, roomHost, roomHosts } from "./room";

/** The longest link that gets a QR code. A denser code cannot be read from across a room. */
const MAX_QR_CHARACTERS = 1200;
/** Firefox will not bookmark a longer address. */
const MAX_BOOKMARK_CHARACTERS = 65_536;

function QrCode({ text }: { text: string }): JSX.Element {
  const { data, size } = encode(text, { border: 4, ecc: "L" });
  const path = data
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")))
    .join("");
  return (
    <svg
      class="qr"
      viewBox={`0 0 ${size} ${size}`}
      role="img"
      aria-label="A QR code of the link"
      shape-rendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={path} fill="#000" />
    </svg>
  );
}

/** Saves the files of one format, or with `place` only the one at that index. */
async function save(format: string, place?: number): Promise<void> {
  const all = (await solver.ask({ ask: "export", pane: activePane.value, format })) ?? [];
  const files = place === undefined ? all : all.slice(place, place + 1);
  const [only] = files;
  if (only && files.length === 1) {
    download(`${fileStem()}${only.suffix}.${format}`, only.text);
    return;
  }
  const entries = files.map(({ suffix, text }) => [`${suffix.slice(1)}.${format}`, strToU8(text)]);
  download(`${fileStem()}-matrices.zip`, zipSync(Object.fromEntries(entries), { level: 1 }));
}

async function saveScene(): Promise<void> {
  const { written } = await recheck(draft.value);
  download(`${fileStem()}.json`, `${JSON.stringify(written, null, 2)}\n`);
}

function reachOf(link: string): string {
  if (isLocal(link))
    return "This address works only on this computer. Host the page to share it with a class.";
  if (roomHosts.length > 0) return "Phones must be on the same network as this computer.";
  return "The link holds the whole scene. Nothing is sent to a server.";
}

/** The QR code, or why there is none. */
function Poster({ link, isStored }: { link: string; isStored: boolean }): JSX.Element {
  if (!isStored && link.length <= MAX_QR_CHARACTERS) return <QrCode text={link} />;
  if (!isStored && link.length <= MAX_BOOKMARK_CHARACTERS)
    return <p class="hint">This link is too long for a QR code.</p>;
  return (
    <div class="stack">
      <p class="note warning">
        {isStored
          ? "This mesh is too large for a link, so the address works only in this browser. Save the file, and send that."
          : `This link has ${whole(link.length)} characters, and Firefox cannot bookmark more than ${whole(MAX_BOOKMARK_CHARACTERS)}. Save the file, and keep or send that.`}
      </p>
      <button type="button" onClick={() => saveScene().catch(report)}>
        Save the scene as a file
      </button>
    </div>
  );
}

interface ShareProps {
  /** The address of the scene on screen, as this computer knows it. */
  link: string;
  /** Whether the link holds a homework sheet with its answers. */
  holdsAnswers: boolean;
  onClose(): void;
}

export function ShareDialog({ link: ownLink, holdsAnswers, onClose }: ShareProps): JSX.Element {
  const copied = useSignal("");
  const linkField = useRef<HTMLInputElement>(null);
  const embedField = useRef<HTMLTextAreaElement>(null);
  const isStored = /[#&]stored=/.test(ownLink);
  const link = isStored ? ownLink : forTheRoom(ownLink);
  const moments = description.value?.moments;
  const isAntenna = moments?.elements === "wires";
  const hasCurves = !!moments?.curves.length;

  const copy = async (
    field: HTMLInputElement | HTMLTextAreaElement | null,
    what: string,
  ): Promise<void> => {
    copied.value =
      field && (await copyFrom(field))
        ? `Copied the ${what}.`
        : `The browser would not copy the ${what}. It is selected, for you to copy.`;
  };
  const record = (): void => {
    startRecorder();
    onClose();
  };
  const saver = (label: string, action: () => unknown): JSX.Element => (
    <button type="button" onClick={() => Promise.resolve().then(action).catch(report)}>
      {label}
    </button>
  );

  return (
    <Dialog title="Share and save" wide onClose={onClose}>
      {holdsAnswers && (
        <p class="note warning">
          This link holds the sheet with its answers. For the class, open Lessons, edit the sheet,
          and take the students' copy.
        </p>
      )}
      <Caveats />
      <div class="share">
        <Poster link={link} isStored={isStored} />
        <div class="stack">
          {roomHosts.length > 1 && !isStored && (
            <Select
              label="This computer's address"
              value={roomHost.value}
              options={Object.fromEntries(
                roomHosts.map(({ host, network }) => [host, `${host} (${network})`]),
              )}
              onChange={(host) => {
                roomHost.value = host;
              }}
            />
          )}
          <div class="field">
            <label for="link">Link</label>
            <input
              ref={linkField}
              id="link"
              type="text"
              readOnly
              value={link}
              onFocus={(event) => event.currentTarget.select()}
            />
          </div>
          {!isStored && (
            <div class="field">
              <label for="embed">Embed code</label>
              <textarea
                ref={embedField}
                id="embed"
                class="embed"
                readOnly
                value={embedCode(link, fileStem())}
                onFocus={(event) => event.currentTarget.select()}
              />
            </div>
          )}
          <div class="row">
            <button
              type="button"
              class="primary"
              disabled={isStored}
              onClick={() => copy(linkField.current, "link")}
            >
              Copy link
            </button>
            <button
              type="button"
              disabled={isStored}
              onClick={() => copy(embedField.current, "HTML for a course page")}
            >
              Copy embed code
            </button>
          </div>
          <p class="hint" role="status">
            {copied.value || reachOf(link)}
          </p>
          <h3>Save</h3>
          <div class="savers">
            {saver("Scene (JSON)", saveScene)}
            {saver("Picture (PNG)", savePicture)}
            {!isAntenna && saver("Field (CSV)", () => save("csv", 0))}
            {hasCurves && saver(`${FIGURES.current.title} (CSV)`, () => save("csv", 1))}
            {saver("Field (VTU)", () => save("vtu"))}
            {can(paneScene.value.method, "time_stepping") && <HistoryButton />}
            {saver("Mesh (Gmsh)", () => save("msh"))}
            {!moments && saver("Matrices (MTX)", () => save("mtx"))}
            {isAntenna && saver("NEC-2 deck", () => save("nec"))}
            {recordingFormat && saver(`Record (${recordingFormat.name})`, record)}
          </div>
          <p class="hint">Each plot has its own SVG and CSV buttons.</p>
        </div>
      </div>
    </Dialog>
  );
}
