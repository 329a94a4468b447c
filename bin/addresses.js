// @ts-check
/** The addresses by which other devices can reach this machine. */

/**
 * @typedef {object} RoomHost
 * @property {string} host As it is written in a URL.
 * @property {string} network The name of its interface.
 */

/** Containers, virtual machines and tunnels, which a phone in the room is not on. */
const VIRTUAL =
  /^(docker|br-|bridge|veth|virbr|vmnet|vmware|vbox|virtualbox|lx[cd]|cni|podman|flannel|u?tun|tap|wg|tailscale|zt)/i;
const PRIVATE = /^(10\.|192\.168\.|172\.(1[6-9]|2\d|3[01])\.)/;
const LINK_LOCAL = /^(169\.254\.|fe[89ab].:)/i;

/** @param {string} host */
export function isWildcard(host) {
  return ["0.0.0.0", "::", "::0"].includes(host);
}

/** @param {string} host */
export function bracketed(host) {
  return host.includes(":") ? `[${host}]` : host;
}

/**
 * Lower is likelier to be the room's network.
 * @param {RoomHost} own
 */
function rank({ host, network }) {
  if (VIRTUAL.test(network)) return 4;
  if (host.startsWith("[")) return 3;
  if (!PRIVATE.test(host)) return 2;
  // Container bridges take this range, whatever they are called.
  return host.startsWith("172.") ? 1 : 0;
}

/**
 * Best first. There are none unless the server listens on every interface.
 * @param {string} listening The host that the server was given.
 * @param {NodeJS.Dict<import("node:os").NetworkInterfaceInfo[]>} interfaces
 * @returns {RoomHost[]}
 */
export function roomHosts(listening, interfaces) {
  if (!isWildcard(listening)) return [];
  const takesIpv6 = listening.includes(":");
  return Object.entries(interfaces)
    .flatMap(([network, addresses = []]) =>
      addresses
        .filter(({ internal, address }) => !internal && !LINK_LOCAL.test(address))
        .filter(({ family }) => takesIpv6 || family === "IPv4")
        .map(({ address }) => ({ host: bracketed(address), network })),
    )
    .toSorted((a, b) => rank(a) - rank(b));
}
