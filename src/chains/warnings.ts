/** One line for all the observables that have the same trouble. `where` follows their names. */
export function groupWarnings(
  found: Iterable<readonly [name: string, warnings: readonly string[]]>,
  where = '',
): string[] {
  const troubled = new Map<string, string[]>();
  for (const [name, warnings] of found) {
    for (const warning of warnings) troubled.set(warning, [...(troubled.get(warning) ?? []), name]);
  }
  return Array.from(troubled, ([warning, names]) => `${names.join(', ')}${where}: ${warning}`);
}
