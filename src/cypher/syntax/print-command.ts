import { printWord } from './print-names.js';
import type { SchemaCommand, SchemaTarget } from './tree.js';

function printTarget(object: SchemaCommand['object'], target: SchemaTarget): string {
  const subject = `x:${printWord(target.label)}`;
  const pattern = target.element === 'node' ? `(${subject})` : `()-[${subject}]-()`;
  const keys = `(${target.properties.map((key) => `x.${printWord(key)}`).join(', ')})`;
  return `FOR ${pattern} ${object === 'index' ? `ON ${keys}` : `REQUIRE ${keys} IS UNIQUE`}`;
}

export function printCommand(command: SchemaCommand): string {
  const object = command.object.toUpperCase();
  const name = command.name !== undefined && printWord(command.name);
  const target = command.target && printTarget(command.object, command.target);
  const words =
    command.kind === 'create-schema'
      ? ['CREATE', object, name, command.ifNotExists && 'IF NOT EXISTS', target]
      : ['DROP', object, name, target, command.ifExists && 'IF EXISTS'];
  return words.filter(Boolean).join(' ');
}
