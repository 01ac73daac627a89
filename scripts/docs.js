// Builds the API reference in docs/dist/. An export without TSDoc, or a link that leads nowhere, is a failure.
import { join } from 'node:path';
import { Application, Converter, ReflectionKind } from 'typedoc';
import { entryPoints } from './entry-points.js';
import { root } from './setup.js';

const out = join(root, 'docs/dist');
process.chdir(root);
const app = await Application.bootstrapWithPlugins({
  entryPoints: entryPoints.map(({ source }) => source),
  readme: 'none',
  excludeInternal: true,
  excludeExternals: true,
  disableSources: true,
  // Some types have no name outside the package on purpose, so that they can change.
  validation: { notDocumented: true, invalidLink: true, notExported: false },
  requiredToBeDocumented: [
    'Module',
    'Class',
    'Interface',
    'TypeAlias',
    'Enum',
    'Function',
    'Variable',
    'Method',
    'Accessor',
  ],
  logLevel: 'Warn',
});

// A module is called what users import it as.
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return;
  const file = context.getSymbolFromReflection(reflection)?.declarations?.[0].getSourceFile().fileName;
  reflection.name = entryPoints.find(({ source }) => file?.endsWith(`/${source}`))?.specifier ?? reflection.name;
});

const project = await app.convert();
if (project) {
  app.validate(project);
  await app.generateDocs(project, out);
}
if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
else console.log(`The reference is at ${join(out, 'index.html')}`);
