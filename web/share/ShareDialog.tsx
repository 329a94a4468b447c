import { useSignal } from "@preact/signals";
import { strToU8, zipSync } from "fflate";
import type { JSX } from "preact";
import { encode } from "uqr";
import { report } from "../lab/trouble";
import { loaded, solver } from "../run/engine";
import { activePane } from "../scene/store";
import { Dialog } from "../ui/Dialog";
import { download } from "../ui/download";
import { canRecord, fileStem, savePicture, startRecorder } from "./pictures";

/** A denser code than this cannot be read from across a room. */
const MOST_QR_CHARACTERS = 1200;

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

async function save(format: string): Promise<void> {
  const files = (await solver.ask({ ask: "export", pane: activePane.value, format })) ?? [];
  const [only] = files;
  if (only && files.length === 1) {
    download(`${fileStem()}${only.suffix}.${format}`, only.text);
    return;
  }
  const entries = files.map(({ suffix, text }) => [`${suffix.slice(1)}.${format}`, strToU8(text)]);
  download(`${fileStem()}-matrices.zip`, zipSync(Object.fromEntries(entries), { level: 1 }));
}

export function ShareDialog({ link, onClose }: { link: string; onClose(): void }): JSX.Element {
  const copied = useSignal("");
  const isStored = /[#&]stored=/.test(link);

  const copy = (text: string, what: string): void => {
    const done = navigator.clipboard?.writeText(text) ?? Promise.reject();
    done.then(
      () => {
        copied.value = `Copied the ${what}.`;
      },
      () => {
        copied.value = "The browser would not copy it. Select the link and copy it yourself.";
      },
    );
  };
  const embed = (): string => {
    const url = new URL(link);
    url.search = "embed";
    return Object.assign(document.createElement("iframe"), {
      src: url.href,
      width: "960",
      height: "540",
      title: fileStem(),
      allow: "fullscreen",
    }).outerHTML;
  };
  const record = (): void => {
    startRecorder();
    onClose();
  };
  const saver = (label: string, action: () => unknown): JSX.Element => (
    <button type="button" onClick={() => Promise.resolve(action()).catch(report)}>
      {label}
    </button>
  );

  return (
    <Dialog title="Share and save" wide onClose={onClose}>
      <div class="share">
        {!isStored && link.length <= MOST_QR_CHARACTERS ? (
          <QrCode text={link} />
        ) : (
          <p class="hint">
            {isStored
              ? "This mesh is too large for a link, so the address works only in this browser. Save the file, and send that."
              : "This link is too long for a QR code."}
          </p>
        )}
        <div class="stack">
          <div class="field">
            <label for="link">Link</label>
            <input
              id="link"
              type="text"
              readOnly
              value={link}
              onFocus={(event) => event.currentTarget.select()}
            />
          </div>
          <div class="row">
            <button
              type="button"
              class="primary"
              disabled={isStored}
              onClick={() => copy(link, "link")}
            >
              Copy link
            </button>
            <button
              type="button"
              disabled={isStored}
              onClick={() => copy(embed(), "HTML for a course page")}
            >
              Copy embed code
            </button>
          </div>
          <p class="hint" role="status">
            {copied.value ||
              (/^(file:|https?:\/\/(localhost|127\.))/.test(link)
                ? "This address works only on this computer. Host the page to share it with a class."
                : "The link holds the whole scene. Nothing is sent to a server.")}
          </p>
          <h3>Save</h3>
          <div class="savers">
            {saver("Scene (JSON)", () =>
              download(`${fileStem()}.json`, `${JSON.stringify(loaded.value?.scene, null, 2)}\n`),
            )}
            {saver("Picture (PNG)", savePicture)}
            {saver("Field (CSV)", () => save("csv"))}
            {saver("Field (VTU)", () => save("vtu"))}
            {saver("Mesh (Gmsh)", () => save("msh"))}
            {saver("Matrices (MTX)", () => save("mtx"))}
            {canRecord && saver("Record (WebM)", record)}
          </div>
          <p class="hint">Each plot has its own SVG and CSV buttons.</p>
        </div>
      </div>
    </Dialog>
  );
}
