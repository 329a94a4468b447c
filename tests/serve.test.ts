import { expect, test } from "vitest";
import { withServer } from "./support/server";

test("the server prints the addresses that the room can reach, best first", async () => {
  const expected = {
    "0.0.0.0": ["localhost", "192.168.1.23", "172.17.0.1"],
    "::": ["localhost", "192.168.1.23", "[2001:db8::5]", "172.17.0.1"],
    "::1": ["[::1]"],
  };
  for (const [host, hosts] of Object.entries(expected))
    await withServer(host, (printed, port) =>
      expect
        .poll(() => printed().match(/http:\S+/g), { timeout: 20_000 })
        .toEqual(hosts.map((host) => `http://${host}:${port}/`)),
    );
});
