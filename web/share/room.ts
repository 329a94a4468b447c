/** The addresses by which the class can reach this computer. Only `curlscope-serve` tells them. */

import { signal } from "@preact/signals";

interface RoomHost {
  host: string;
  /** The name of the host's network interface. */
  network: string;
}

/** Whether a link works only on the computer that made it. */
export function isLocal(link: string): boolean {
  const { protocol, hostname } = new URL(link);
  return (
    protocol === "file:" || /^((.+\.)?localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/.test(hostname)
  );
}

function readHosts(): RoomHost[] {
  const tag = document.querySelector<HTMLMetaElement>("meta[name=room-hosts]");
  const isNeeded = location.protocol === "http:" && isLocal(location.href);
  return tag && isNeeded ? JSON.parse(decodeURIComponent(tag.content)) : [];
}

/** This computer's addresses, the likeliest to be reachable first. */
export const roomHosts = readHosts();
export const roomHost = signal(roomHosts[0]?.host ?? "");

export function forTheRoom(link: string): string {
  if (!roomHost.value) return link;
  const url = new URL(link);
  url.hostname = roomHost.value;
  return url.href;
}
