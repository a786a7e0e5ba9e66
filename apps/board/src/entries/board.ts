export { serveBoard } from '../serve-board';
