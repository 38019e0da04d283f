// A small service in which members follow each other and publish notes:
//
//   npx tsx docs/examples/service/main.ts
//
// It listens on PORT, or else 3000, and uses DATABASE_URL, or else the embedded database. It has no
// authentication, so it listens on this machine only.
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app-module.js';

const app = await NestFactory.create(AppModule);
app.enableShutdownHooks();
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`Listening on ${await app.getUrl()}`);
