import { readFile } from "node:fs/promises";
import { extname, join, sep } from "node:path";
import { protocol } from "electron";
import { packagePath } from "../core/host/home.ts";
import { CONTENT_SECURITY_POLICY } from "../core/host/web/policy.ts";

const SCHEME = "fanfold";
const HOST = "app";
export const PAGE_URL = `${SCHEME}://${HOST}/`;

const PAGE_FOLDER = packagePath("dist", "renderer");

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff": "font/woff",
  ".woff2": "font/woff2",
};

/** Must come before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

/** Must come after the app is ready, and before the page is loaded. */
export function servePage(): void {
  protocol.handle(SCHEME, respond);
}

/** Origins cannot be compared, because Node gives "null" as the origin of every custom scheme. */
export function isOurs(url: string): boolean {
  const parsed = URL.parse(url);
  return parsed?.protocol === `${SCHEME}:` && parsed.host === HOST;
}

async function respond({ method, url }: Request): Promise<Response> {
  if (method !== "GET") return reply(405, "text/plain", "Files can only be read.");
  const path = pathOf(url);
  const content = path && (await readFile(path).catch(() => undefined));
  if (!content) return reply(404, "text/plain", "There is no such file.");
  return reply(200, CONTENT_TYPES[extname(path)] ?? "application/octet-stream", content);
}

/** The file that `url` names, if that lies within the page's folder. */
function pathOf(url: string): string | undefined {
  if (!isOurs(url)) return undefined;
  const { pathname } = new URL(url);
  try {
    const path = join(PAGE_FOLDER, pathname === "/" ? "index.html" : decodeURIComponent(pathname));
    return path.startsWith(PAGE_FOLDER + sep) ? path : undefined;
  } catch {
    // The percent escapes are malformed.
    return undefined;
  }
}

function reply(status: number, type: string, body: BodyInit): Response {
  const headers = {
    "Content-Type": type,
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "X-Content-Type-Options": "nosniff",
  };
  return new Response(body, { status, headers });
}
