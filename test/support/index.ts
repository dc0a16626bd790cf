export { cli, repository, type Result, type Running } from './cli.js';
export { backends, needs } from './needs.js';
export { fixture, project, type Project } from './project.js';
export { random } from './random.js';
