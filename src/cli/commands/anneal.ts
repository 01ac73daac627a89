import { Command } from 'commander';

export const annealCommand = (): Command => new Command('anneal').description('Search for the best state of a max-cut, QUBO or Ising problem');
