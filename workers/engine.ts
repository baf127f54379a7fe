// Every engine worker starts here and loads one service, so that they all share their downloads.
import { expose } from 'comlink';
import { engineEntry } from '../src/app/engine/entry';

expose(engineEntry);
