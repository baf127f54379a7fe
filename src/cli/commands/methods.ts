import { Command } from 'commander';
import { MASK_METHODS } from '../../catalogue/methods';
import { SMO_METHODS } from '../../catalogue/smo-methods';
import { jsonOption, type CommonFlags } from '../options/common';
import { printCatalogue } from '../settings';

export const methodsCommand = (): Command =>
  new Command('methods')
    .description('list the mask methods and their settings')
    .option('--smo', 'list the source methods of "smo" instead')
    .addOption(jsonOption())
    .action(({ smo, json }: CommonFlags & { readonly smo?: boolean }) =>
      printCatalogue(smo ? SMO_METHODS : MASK_METHODS, json),
    );
