/** Making files, and handing them to the user. */

/** A name that any file system takes. One with no letter or digit before its extension gets a default stem. */
export function fileName(wanted: string): string {
  const [, stem = "", extension = ""] = /^(.*?)(\.\w+)?$/s.exec(wanted) ?? [];
  const safe = stem.replace(/[^\p{L}\p{M}\p{N}.]+/gu, "-").replace(/^[-.]+|[-.]+$/g, "");
  return `${safe || "curlscope"}${extension}`.toLowerCase();
}

export function download(name: string, contents: BlobPart): void {
  const link = document.createElement("a");
  link.download = fileName(name);
  link.href = URL.createObjectURL(
    contents instanceof Blob
      ? contents
      : new Blob([contents], { type: "application/octet-stream" }),
  );
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Writes rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe, which keeps it text. */
export function csv(rows: (string | number | undefined)[][]): string {
  const field = (value: string | number | undefined): string =>
    typeof value === "string"
      ? `"${value.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`
      : `${value ?? ""}`;
  return `\ufeff${rows.map((row) => row.map(field).join(",")).join("\r\n")}\r\n`;
}
