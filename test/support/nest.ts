import { Body, Controller, Get, Module, Param, ParseIntPipe, Post } from '@nestjs/common';
import { gte, Repository, RepositoryOf } from 'kithgraph';
import type { Graph, RepositoryFor, Values } from 'kithgraph';
import { InjectGraph, InjectRepository, KithgraphModule } from 'kithgraph/nestjs';
import { Lesson, Student } from './school.js';

@RepositoryOf(Student)
export class Students extends Repository<Student> {
  adults() {
    return this.where({ age: gte(18) });
  }
}

@Controller('students')
export class StudentsController {
  constructor(
    @InjectGraph() readonly graph: Graph,
    @InjectRepository(Students) readonly students: Students,
    @InjectRepository(Lesson) readonly lessons: RepositoryFor<Lesson>,
  ) {}

  @Get()
  adults() {
    return this.students.adults().orderBy('name').with('lessons').toArray();
  }

  @Post()
  create(@Body() values: Values<Student>) {
    return this.students.create(values);
  }

  /** Fails after its first write if there is no such student. */
  @Post(':id/lessons')
  enrol(@Param('id', ParseIntPipe) id: number, @Body() values: Values<Lesson>) {
    return this.graph.transaction(async () => {
      const lesson = await this.lessons.create(values);
      await lesson.students.add(id, { since: 2001 });
      return lesson;
    });
  }
}

@Module({
  imports: [KithgraphModule.forFeature([Students, Lesson])],
  controllers: [StudentsController],
})
export class SchoolModule {}

export function post(url: string, body: unknown): Promise<Response> {
  const headers = { 'content-type': 'application/json' };
  return fetch(url, { method: 'POST', headers, body: JSON.stringify(body) });
}
