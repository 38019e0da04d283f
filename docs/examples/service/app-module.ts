import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { KithgraphModule } from 'kithgraph/nestjs';
import { ErrorFilter } from './error-filter.js';
import { MembersController } from './members-controller.js';
import { Members } from './members.js';
import { migrations } from './migrations.js';
import { models, Note } from './models.js';
import { NotesController } from './notes-controller.js';
import { Notifier } from './notifier.js';

@Module({
  imports: [
    KithgraphModule.forRoot({ models, schema: 'notes', migrate: { migrations } }),
    KithgraphModule.forFeature([Members, Note]),
  ],
  controllers: [MembersController, NotesController],
  providers: [Notifier, { provide: APP_FILTER, useClass: ErrorFilter }],
})
export class AppModule {}
