import { NotFoundError, Repository, RepositoryOf, type Chain } from 'kithgraph';
import { Member, type Note } from './models.js';

/** The questions that the service asks about members, each in one place. */
@RepositoryOf(Member)
export class Members extends Repository<Member> {
  async named(handle: string): Promise<Member> {
    const member = await this.findBy({ handle });
    if (member === null) throw new NotFoundError(`No member has the handle ${handle}.`);
    return member;
  }

  /** Those whom the member's circle follows and the member does not, the most followed first. */
  async suggestionsFor(member: Member): Promise<string[]> {
    const strangers = member.following.following.except(member).except(member.following);
    return [...(await strangers.groupCount('handle')).keys()];
  }

  /** The notes of those whom the member follows, the newest first. */
  feedOf(member: Member): Chain<Note> {
    return member.following.notes.orderBy('id', 'desc').with('author');
  }
}
