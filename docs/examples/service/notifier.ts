import { Injectable, Logger } from '@nestjs/common';
import type { Member, Note } from './models.js';

/** Stands for anything that cannot be rolled back, such as sending mail. */
@Injectable()
export class Notifier {
  mentioned(member: Member, note: Note): void {
    Logger.log(`${member.handle} is mentioned in note ${note.id}`, 'Notifier');
  }
}
