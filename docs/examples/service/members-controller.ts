import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import type { Values } from 'kithgraph';
import { InjectRepository } from 'kithgraph/nestjs';
import { Members } from './members.js';
import type { Member } from './models.js';

const FEED_PAGE = 20;

@Controller('members')
export class MembersController {
  constructor(@InjectRepository(Members) private readonly members: Members) {}

  /** The body goes in as it came: the model refuses whatever it does not declare. */
  @Post()
  join(@Body() values: Values<Member>) {
    return this.members.create(values);
  }

  @Delete(':handle')
  async leave(@Param('handle') handle: string) {
    await this.members.delete(await this.members.named(handle));
  }

  @Put(':handle/following/:other')
  async follow(@Param('handle') handle: string, @Param('other') other: string) {
    const member = await this.members.named(handle);
    return member.following.add(await this.members.named(other));
  }

  @Get(':handle/suggestions')
  async suggestions(@Param('handle') handle: string) {
    return this.members.suggestionsFor(await this.members.named(handle));
  }

  @Get(':handle/path/:other')
  async path(@Param('handle') handle: string, @Param('other') other: string) {
    const member = await this.members.named(handle);
    const path = await member.following.shortestPathTo(await this.members.named(other));
    return path?.nodes.map((it) => it.handle) ?? [];
  }

  @Get(':handle/feed')
  async feed(@Param('handle') handle: string, @Query('after') after?: string) {
    return this.members.feedOf(await this.members.named(handle)).page({ size: FEED_PAGE, after });
  }
}
