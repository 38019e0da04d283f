#!/usr/bin/env node
import { hidePasswords } from '../shell/text/safe-text.js';
import { runProgram } from './program.js';

const args = process.argv.slice(2);
// The title replaces the arguments in the list of processes, which other users can read.
process.title = ['kithgraph', ...args.map(hidePasswords)].join(' ');
const status = await runProgram(args);
// Standard input, or a timer of the models file, would keep the process alive.
await Promise.all(
  [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
);
process.exit(status);
