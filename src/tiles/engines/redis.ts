// The way to Redis. BullMQ and ioredis are optional, and are loaded only here. No message has the URL's password.

import type * as BullMQ from 'bullmq';
import type { Redis } from 'ioredis';
import { NetmendError } from '../../support/errors.js';

const CONNECT_TIMEOUT_MS = 5000;
const RETRY_MS = 500;

/** A kept input folder has the name of its queue in this file. Only who sees the folder can take its tasks. */
export const QUEUE_FILE = 'queue';

export interface QueueAbout {
  name: string;
  version: string;
}

export interface Broker {
  bullmq: typeof BullMQ;
  connection: Redis;
  /** As messages name it. */
  name: string;
}

function parsed(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // An unescaped / ? or # in a password would make the start of that password the host or the port.
  if (url?.hostname && /^rediss?:$/.test(url.protocol) && !`${url.pathname}${url.search}${url.hash}`.includes('@'))
    return url;
  throw new NetmendError(
    '`queue` must be a URL such as redis://host:6379 or rediss://user:password@host/0. Percent-encode what is special in a password.',
  );
}

async function libraries(): Promise<[typeof BullMQ, typeof Redis]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis').then((module) => module.Redis)]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new NetmendError('`queue` needs two more packages beside netmend: npm install bullmq ioredis');
  }
}

/** Fails if Redis does not answer now. Later on, a lost connection is tried again and again. */
export async function connect(text: string): Promise<Broker> {
  const url = parsed(text);
  const name = `Redis at ${url.hostname}:${url.port || 6379}`;
  const [bullmq, Client] = await libraries();
  const password = url.password ? undefined : process.env.NETMEND_REDIS_PASSWORD;
  let connection: Redis | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    const client = new Client(text, { maxRetriesPerRequest: null, retryStrategy: () => RETRY_MS, password });
    connection = client;
    await new Promise((resolve, reject) => {
      client.once('ready', resolve).on('error', reject);
      timer = setTimeout(() => reject(new Error('no answer')), CONNECT_TIMEOUT_MS);
    });
    return { bullmq, connection, name };
  } catch (error) {
    connection?.disconnect();
    throw new NetmendError(`${name} cannot be used: ${causeOf(error)}.`);
  } finally {
    clearTimeout(timer);
  }
}

/** A server may quote the command that it refuses, so only the code of its reply is passed on. */
export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (/^(WRONGPASS|NOAUTH)|\bAUTH\b/i.test(message)) return 'it refuses the password, or wants one';
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  if (message === 'no answer') return 'it does not answer';
  return `it fails with ${code ?? /^[A-Z]+\b/.exec(message)?.[0] ?? (error as Error).name}`;
}
