import type { Block } from '../../../files/pdf/blocks.js';
import type { Inputs } from '../folder/contents.js';
import type { Sources } from '../folder/request.js';
import type { Study } from '../studies/study.js';
import type { MapGrid } from './terrain-map.js';
import type { Phrase } from './voice.js';

/** All that the full PDF is drawn from. Each member is in the folder, or is recomputed from it. */
export interface Material extends Study {
  inputs: Inputs;
  sources: Sources;
  map: MapGrid;
  resultsSha256: string;
}

/** A numbered section. */
export interface Part {
  title: Phrase;
  /** Its line on the first page. */
  summary?: string;
  blocks: Block[];
}
