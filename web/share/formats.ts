/** The video format that this browser can record. */

/** Best first. WebKit records only MP4. */
const FORMATS = [
  { name: "WebM", type: "video/webm", extension: "webm" },
  { name: "MP4", type: "video/mp4", extension: "mp4" },
];

export const recordingFormat = FORMATS.find(({ type }) =>
  globalThis.MediaRecorder?.isTypeSupported(type),
);
