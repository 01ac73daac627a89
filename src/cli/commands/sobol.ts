import { Command } from 'commander';

export const sobolCommand = (): Command => new Command('sobol').description('Write Sobol points');
