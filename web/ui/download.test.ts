import { expect, test } from "vitest";
import { csv } from "./download";

test("text in a CSV cannot become a formula or a new column", () => {
  expect(csv([['=SUM(A1), "x"', -2]])).toBe('\ufeff"\'=SUM(A1), ""x""",-2\r\n');
});
