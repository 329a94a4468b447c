/** Making files, and handing them to the user. */

export function download(name: string, contents: BlobPart): void {
  const link = document.createElement("a");
  link.download = name
    .replace(/[^\p{L}\p{N}.]+/gu, "-")
    .replace(/^[-.]+/, "")
    .toLowerCase();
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
