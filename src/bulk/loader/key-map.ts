import { randomInt } from 'node:crypto';

const FIRST_CHUNK_BYTES = 1024;
const CHUNK_BYTES = 2 ** 22;
const CHUNK_STRIDE = 2 ** 32;
/** Ends a key. A code unit below it is one byte, and any other is `WIDE` and two more. */
const END = 0xfe;
const WIDE = 0xff;

/**
 * A map from text to a number, held outside the JavaScript heap. Unlike a Map it is not capped at
 * 2^24 entries, and a key that was cut from a longer text does not keep that text alive.
 */
export class KeyMap {
  size = 0;
  /** Seeded, so that no file is slow on every run. */
  readonly #seed = randomInt(2 ** 31);
  /** By slot. A hash is never 0, which marks a free slot. */
  #hashes = new Int32Array(16);
  /** By slot: where the key lies, and then its value. */
  #entries = new Float64Array(32);
  #chunk = new Uint8Array(FIRST_CHUNK_BYTES);
  readonly #chunks = [this.#chunk];
  #used = 0;

  get(key: string): number | undefined {
    const slot = this.#slotOf(key, this.#hash(key));
    return this.#hashes[slot] === 0 ? undefined : this.#entries[2 * slot + 1];
  }

  set(key: string, value: number): void {
    const hash = this.#hash(key);
    const slot = this.#slotOf(key, hash);
    this.#entries[2 * slot + 1] = value;
    if (this.#hashes[slot] !== 0) return;
    this.#hashes[slot] = hash;
    this.#entries[2 * slot] = this.#keep(key);
    if (++this.size > this.#hashes.length * 0.75) this.#grow();
  }

  #hash(key: string): number {
    let hash = this.#seed;
    for (let at = 0; at < key.length; at++) {
      hash = Math.imul(hash ^ key.charCodeAt(at), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash || 1;
  }

  /** The slot that has the key, or else the free one where it belongs. */
  #slotOf(key: string, hash: number): number {
    const hashes = this.#hashes;
    const mask = hashes.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      if (hashes[slot] === 0 || (hashes[slot] === hash && this.#holds(slot, key))) return slot;
    }
  }

  #holds(slot: number, key: string): boolean {
    const place = this.#entries[2 * slot] ?? 0;
    const chunk = this.#chunks[Math.floor(place / CHUNK_STRIDE)] ?? this.#chunk;
    let next = place >>> 0;
    for (let at = 0; at < key.length; at++) {
      const unit = key.charCodeAt(at);
      const same =
        unit < END
          ? chunk[next++] === unit
          : chunk[next++] === WIDE && chunk[next++] === unit >> 8 && chunk[next++] === (unit & 255);
      if (!same) return false;
    }
    return chunk[next] === END;
  }

  #keep(key: string): number {
    const most = 3 * key.length + 1;
    if (this.#used + most > this.#chunk.length) {
      this.#chunk = new Uint8Array(Math.max(most, Math.min(CHUNK_BYTES, 2 * this.#chunk.length)));
      this.#chunks.push(this.#chunk);
      this.#used = 0;
    }
    const chunk = this.#chunk;
    const place = (this.#chunks.length - 1) * CHUNK_STRIDE + this.#used;
    let next = this.#used;
    for (let at = 0; at < key.length; at++) {
      const unit = key.charCodeAt(at);
      if (unit >= END) {
        chunk[next++] = WIDE;
        chunk[next++] = unit >> 8;
      }
      chunk[next++] = unit;
    }
    chunk[next] = END;
    this.#used = next + 1;
    return place;
  }

  #grow(): void {
    const [hashes, entries] = [this.#hashes, this.#entries];
    this.#hashes = new Int32Array(2 * hashes.length);
    this.#entries = new Float64Array(2 * entries.length);
    const mask = this.#hashes.length - 1;
    hashes.forEach((hash, old) => {
      if (hash === 0) return;
      let slot = hash & mask;
      while (this.#hashes[slot] !== 0) slot = (slot + 1) & mask;
      this.#hashes[slot] = hash;
      this.#entries[2 * slot] = entries[2 * old] ?? 0;
      this.#entries[2 * slot + 1] = entries[2 * old + 1] ?? 0;
    });
  }
}
