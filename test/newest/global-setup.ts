import type { TestProject } from 'vitest/node';
import { provideServer } from '../support/global-setup.js';

export default function setup(project: TestProject) {
  return provideServer(project, { installedIn: import.meta.url });
}
