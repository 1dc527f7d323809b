// Who may ask. Radar positions are confidential, and a web page in the user's browser can reach 127.0.0.1 too.

import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Refusal } from './errors.js';

export const LOOPBACK = '127.0.0.1';

/** Digests are of one length, so the time of a comparison tells nothing of the secret. */
const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The request's URL without the secret, so that nothing further on can repeat it. Throws for a stranger. */
export function admit(request: IncomingMessage, secret: string): string {
  const port = request.socket.localPort;
  const hosts = [LOOPBACK, 'localhost'].flatMap((name) => (port === 80 ? [name, `${name}:80`] : `${name}:${port}`));
  const { host = '', origin } = request.headers;
  if (!hosts.includes(host.toLowerCase())) {
    throw new Refusal(403, { code: 'foreign-host', message: `the Host header must be ${hosts[0]}` });
  }
  if (origin !== undefined && !hosts.some((each) => origin === `http://${each}`)) {
    throw new Refusal(403, { code: 'foreign-origin', message: 'the bridge does not answer pages of other origins' });
  }
  const [, given = '', rest = ''] = /^\/([^/?]*)\/?(.*)$/s.exec(request.url ?? '') ?? [];
  if (!timingSafeEqual(digestOf(given), digestOf(secret))) {
    const message =
      'the secret in the URL is missing or wrong: use the URL that "terra452 serve" printed when it started';
    throw new Refusal(403, { code: 'bad-secret', message });
  }
  return `/${rest}`;
}
