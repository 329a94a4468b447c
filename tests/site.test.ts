/** The server outlives any one request. */

import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { serveSite } from "../bin/site.js";

/** Serves a page that is too large for a socket's buffers, and lists the files that it opens. */
async function start(findHosts = () => []) {
  const folder = mkdtempSync(join(tmpdir(), "curlscope-"));
  writeFileSync(join(folder, "curlscope.html"), Buffer.alloc(32e6));
  writeFileSync(join(folder, "small.txt"), "still here");
  const files = [];
  const server = createServer(serveSite(folder, findHosts))
    .prependListener("request", (_, response) => response.on("pipe", (file) => files.push(file)))
    .listen(0, "127.0.0.1");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
    rmSync(folder, { recursive: true });
  });
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const expectAlive = async () =>
    expect(await (await fetch(`${url}/small.txt`)).text()).toBe("still here");
  return { url, files, expectAlive };
}

test("an abandoned download closes its file", async () => {
  const { url, files } = await start();
  for (let k = 0; k < 5; k++) {
    const [response] = await once(get(`${url}/curlscope.html`), "response");
    response.destroy();
  }
  await expect
    .poll(() => files.map(({ closed }) => closed), { timeout: 20_000 })
    .toEqual(Array(5).fill(true));
});

test("a file that cannot be read ends only its own download", async () => {
  const { url, files, expectAlive } = await start();
  const response = await fetch(`${url}/curlscope.html`);
  files[0].destroy(new Error("The disk has gone."));
  await expect(response.arrayBuffer()).rejects.toThrow();
  await expectAlive();
});

test("a request that cannot be answered fails alone", async () => {
  const { url, expectAlive } = await start(() => {
    throw new Error("The network's interfaces cannot be listed.");
  });
  expect((await fetch(url)).status).toBe(500);
  await expect(fetch(`${url}/small.txt`, { headers: { range: "bytes=5-2" } })).rejects.toThrow();
  await expectAlive();
});
