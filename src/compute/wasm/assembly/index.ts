// AssemblyScript. Every export is a task (see ../team.ts): it gets its arguments' address, a range and scratch memory.
export { gatherColumns, gatherWeights, spreadColumns, squareRows, weighRows } from './fields';
export { analyseColumns, analyseRows, synthesiseColumns, synthesiseRows } from './real-transform';
export { addSparseProduct } from './sparse';
