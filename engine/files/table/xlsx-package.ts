import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { InputError } from '../../base/problems.js';
import { LIMITS, tooLarge } from './source.js';

const MAX_PARTS = 10_000;
const MAX_DEPTH = 100;
const MAX_SILENT_BYTES = 1e6;

/** Tags come without their namespace prefix. */
export interface XmlVisitor {
  open?(tag: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The XML parts of a workbook, unpacked as streams and within the limits. */
export class Package {
  private unpackedBytes = 0;

  private constructor(
    readonly file: string,
    private readonly zip: yauzl.ZipFile,
    private readonly entries: Map<string, yauzl.Entry>,
  ) {}

  static open(bytes: Buffer, file: string): Promise<Package> {
    return new Promise((resolve, reject) => {
      yauzl.fromBuffer(bytes, { lazyEntries: true }, (error, zip) => {
        if (error) return reject(error);
        if (zip.entryCount > MAX_PARTS) return reject(new Error(`it has more than ${MAX_PARTS} parts`));
        const entries = new Map<string, yauzl.Entry>();
        zip.on('error', reject);
        zip.on('end', () => resolve(new Package(file, zip, entries)));
        zip.on('entry', (entry: yauzl.Entry) => {
          entries.set(entry.fileName.toLowerCase(), entry);
          zip.readEntry();
        });
        zip.readEntry();
      });
    });
  }

  /** Of all its parts, unpacked. */
  get declaredBytes(): number {
    return [...this.entries.values()].reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  private entry(path: string): yauzl.Entry {
    const entry = this.entries.get(path.toLowerCase());
    if (entry === undefined) throw new Error(`its part ${path} is missing`);
    return entry;
  }

  /** Refuses by the declared sizes before anything is unpacked. yauzl stops a part that runs past its own. */
  reserve(paths: readonly string[]): void {
    for (const path of paths) this.unpackedBytes += this.entry(path).uncompressedSize;
    if (this.unpackedBytes > LIMITS.unpackedBytes)
      throw tooLarge(this.file, 'the unpacked workbook', LIMITS.unpackedBytes);
  }

  /** Visits a part whose content is kept in memory. */
  visitSmall(path: string, visitor: XmlVisitor): Promise<void> {
    if (this.entry(path).uncompressedSize > LIMITS.documentBytes) {
      throw tooLarge(this.file, `the unpacked part ${path}`, LIMITS.documentBytes);
    }
    return this.visit(path, visitor);
  }

  /** To the part's end, or for about `mostBytes` of it. */
  async visit(path: string, visitor: XmlVisitor, mostBytes = Number.POSITIVE_INFINITY): Promise<void> {
    const entry = this.entry(path);
    const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) => {
      this.zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened)));
    });
    const parser = new SaxesParser({ position: false, xmlns: false });
    let depth = 0;
    let silentBytes = 0;
    parser.on('opentag', ({ name, attributes }) => {
      silentBytes = 0;
      if (++depth > MAX_DEPTH) throw new Error(`its part ${path} is nested too deeply`);
      visitor.open?.(localName(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      visitor.close?.(localName(name));
    });
    parser.on('text', (text) => visitor.text?.(text));
    parser.on('cdata', (text) => visitor.text?.(text));
    const decoder = new TextDecoder('utf-8', { fatal: true });
    let [checksum, visitedBytes] = [0, 0];
    for await (const chunk of stream) {
      checksum = crc32(chunk, checksum);
      silentBytes += chunk.length;
      parser.write(decoder.decode(chunk, { stream: true }));
      if (silentBytes > MAX_SILENT_BYTES) throw cellTooLong(this.file);
      visitedBytes += chunk.length;
      if (visitedBytes > mostBytes) return;
    }
    if (checksum !== entry.crc32) throw new Error(`its part ${path} fails its checksum`);
    parser.close();
  }
}

export function cellTooLong(file: string, row?: number): InputError {
  const message = `a cell is longer than ${LIMITS.cellBytes} bytes, which is past the limit`;
  return new InputError({ code: 'row-too-large', file, row, message });
}
