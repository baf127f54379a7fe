import { Command } from 'commander';
import { MASK_METHODS } from '../../catalogue/methods';
import { jsonOption, type CommonFlags } from '../options/common';
import { printCatalogue } from '../settings';

export const methodsCommand = (): Command =>
  new Command('methods')
    .description('list the mask methods and their settings')
    .addOption(jsonOption())
    .action(({ json }: CommonFlags) => printCatalogue(MASK_METHODS, json));
