import { Body, Controller, Inject, Param, ParseIntPipe, Patch, Post } from '@nestjs/common';
import type { Graph, RepositoryFor } from 'kithgraph';
import { InjectGraph, InjectRepository } from 'kithgraph/nestjs';
import { Members } from './members.js';
import { Note } from './models.js';
import { Notifier } from './notifier.js';

@Controller()
export class NotesController {
  constructor(
    @InjectGraph() private readonly graph: Graph,
    @InjectRepository(Members) private readonly members: Members,
    @InjectRepository(Note) private readonly notes: RepositoryFor<Note>,
    @Inject(Notifier) private readonly notifier: Notifier,
  ) {}

  /** If one `@handle` is unknown, the note is not stored and nobody is told. */
  @Post('members/:handle/notes')
  publish(@Param('handle') handle: string, @Body('text') text: string) {
    return this.graph.transaction(async () => {
      const note = await (await this.members.named(handle)).notes.create({ text });
      for (const mention of new Set(note.text.match(/(?<=@)\w+/g))) {
        const member = await this.members.named(mention);
        await note.mentions.add(member);
        await this.graph.afterCommit(() => this.notifier.mentioned(member, note));
      }
      return note;
    });
  }

  /** The client sends the version that it read, so it cannot overwrite an edit it has not seen. */
  @Patch('notes/:id')
  edit(
    @Param('id', ParseIntPipe) id: number,
    @Body('text') text: string,
    @Body('version', ParseIntPipe) version: number,
  ) {
    return this.notes.update(id, { text }, { version });
  }
}
