import { type Agent, get as httpGet, type IncomingMessage } from 'node:http';
import { get as httpsGet } from 'node:https';
import { BlockList, isIP } from 'node:net';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { getProxyForUrl } from 'proxy-from-env';
import { causeOf } from '../../base/problems.js';

export interface TransferOptions {
  /** How long nothing may arrive. */
  stallMs: number;
  maxBytes: number;
  signal?: AbortSignal;
  onBytes(received: number, total: number | undefined): void;
}

export class TransferError extends Error {
  /** `mayPass` is false where trying again cannot help. */
  constructor(
    message: string,
    readonly mayPass: boolean,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

const MAX_REDIRECTS = 5;
const NETWORK_CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was cut',
  ENOTFOUND: 'the host name is not known',
  EAI_AGAIN: 'the host name could not be looked up',
  ETIMEDOUT: 'the connection timed out',
};

/** Whether an IPv4 address lies in a range such as 10.0.0.0/8. */
function isInRange(address: string, range: string): boolean {
  const [, first = '', bits] = /^(.+)\/([12]?\d|3[0-2])$/.exec(range) ?? [];
  if (isIP(first) !== 4) return false;
  const list = new BlockList();
  list.addSubnet(first, Number(bits));
  return list.check(address);
}

/** As in curl, a name in NO_PROXY stands for itself and its subdomains, with or without a leading dot. The library wants the dot. */
function isExempt({ hostname }: URL): boolean {
  const bare = (name: string): string => name.toLowerCase().replace(/^\.|\.$/g, '');
  const names = (process.env.no_proxy || process.env.NO_PROXY || '').split(/[,\s]+/).map(bare);
  if (isIP(hostname) !== 0) return names.some((name) => isInRange(hostname, name));
  return names.some((name) => name !== '' && `.${bare(hostname)}`.endsWith(`.${name}`));
}

export function proxyFor(url: URL): URL | undefined {
  const address = getProxyForUrl(url.href);
  if (address === '' || isExempt(url)) return undefined;
  // A proxy given as host:port speaks plain HTTP, as curl assumes; the library would take TLS for an https target.
  const isStated = Object.entries(process.env).some(([name, value]) => /_proxy$/i.test(name) && value === address);
  const proxy = URL.parse(isStated ? address : address.replace(/^https:/, 'http:'));
  if (proxy === null || !/^https?:$/.test(proxy.protocol)) {
    throw new TransferError('the proxy setting is not of the form http://host:port', false);
  }
  return proxy;
}

function refusal(who: string, status: number, retryAfter?: string): TransferError {
  const advice = status === 407 ? '; give the login as http://user:password@host:port' : '';
  const mayPass = status >= 500 || status === 408 || status === 429;
  return new TransferError(`the ${who} answered HTTP ${status}${advice}`, mayPass, 1000 * (Number(retryAfter) || 0));
}

function request(url: URL, proxy: URL | undefined, signal: AbortSignal): Promise<IncomingMessage> {
  const isSecure = url.protocol === 'https:';
  let agent: Agent | false = false;
  if (proxy) agent = isSecure ? new HttpsProxyAgent(proxy, { signal }) : new HttpProxyAgent(proxy, { signal });
  const options = {
    agent,
    signal,
    headers: { 'user-agent': 'terra452' },
    // In a tunnel, a server known only by its IP address would be checked against the name "localhost".
    checkServerIdentity: (_: string, certificate: PeerCertificate) =>
      checkServerIdentity(url.hostname.replace(/^\[|\]$/g, ''), certificate),
  };
  return new Promise((resolve, reject) => {
    (isSecure ? httpsGet : httpGet)(url, options, resolve)
      .on('error', reject)
      // A proxy's own 404 says nothing of the tile.
      .on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) reject(refusal('proxy', statusCode));
      });
  });
}

function redirected(from: URL, location: string, hops: number): URL {
  const to = URL.parse(location, from.href);
  if (hops === MAX_REDIRECTS) throw new TransferError('the server redirects without end', false);
  if (to === null || (to.protocol !== 'https:' && to.protocol !== from.protocol)) {
    throw new TransferError('the server redirects to an unsafe address', false);
  }
  return to;
}

function explained(error: unknown): TransferError {
  if (error instanceof TransferError) return error;
  const { code = '' } = error as NodeJS.ErrnoException;
  if (!/CERT|SIGNATURE/.test(code)) return new TransferError(NETWORK_CAUSES[code] ?? causeOf(error).trim(), true);
  const advice = "if your network inspects HTTPS, set NODE_EXTRA_CA_CERTS to your organisation's root certificate";
  return new TransferError(`the server's certificate is not trusted (${causeOf(error)}); ${advice}`, false);
}

/** One attempt to get a file, in parts. Undefined where the server says that it does not exist. */
export async function transfer(address: URL, options: TransferOptions): Promise<Buffer[] | undefined> {
  const attempt = new AbortController();
  const abort = (): void => attempt.abort();
  const stall = setTimeout(abort, options.stallMs);
  options.signal?.addEventListener('abort', abort);
  let proxy: URL | undefined;
  try {
    for (let url = address, hops = 0; ; hops++) {
      options.signal?.throwIfAborted();
      proxy = proxyFor(url);
      const response = await request(url, proxy, attempt.signal);
      const { statusCode = 0, headers } = response.on('error', () => undefined);
      stall.refresh();
      if ([301, 302, 303, 307, 308].includes(statusCode) && headers.location !== undefined) {
        response.destroy();
        url = redirected(url, headers.location, hops);
        continue;
      }
      if (statusCode === 404) return undefined;
      if (statusCode !== 200)
        throw refusal(statusCode === 407 ? 'proxy' : 'server', statusCode, headers['retry-after']);
      const total = Number(headers['content-length']) || undefined;
      const parts: Buffer[] = [];
      let received = 0;
      for await (const part of response) {
        received += part.length;
        if ((total ?? received) > options.maxBytes) throw new TransferError('it is far larger than any tile', false);
        parts.push(part);
        stall.refresh();
        options.onBytes(received, total);
      }
      return parts;
    }
  } catch (error) {
    options.signal?.throwIfAborted();
    const failure = attempt.signal.aborted
      ? new TransferError(`nothing arrived for ${options.stallMs / 1000} s`, true)
      : explained(error);
    if (proxy !== undefined) failure.message += ` (through the proxy ${proxy.host})`;
    throw failure;
  } finally {
    clearTimeout(stall);
    options.signal?.removeEventListener('abort', abort);
    abort();
  }
}
