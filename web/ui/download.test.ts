import { expect, test } from "vitest";
import { csv, fileName } from "./download";

test("text in a CSV cannot become a formula or a new column", () => {
  expect(csv([['=SUM(A1), "x"', -2]])).toBe('\ufeff"\'=SUM(A1), ""x""",-2\r\n');
});

test.each([
  ["Square cavity.json", "square-cavity.json"],
  ["WR-90, h = 0.5 (fine).s2p", "wr-90-h-0.5-fine.s2p"],
  ["Резонатор.png", "резонатор.png"],
  ["?!*.json", "curlscope.json"],
  ["../😀….webm", "curlscope.webm"],
])("%s is saved as %s", (wanted, name) => {
  expect(fileName(wanted)).toBe(name);
});
