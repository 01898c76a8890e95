import { parseArgs } from 'node:util';

export const DEFAULT_PORT = 4747;

export const USAGE = `Usage: depthpick [terrain-file] [--port N] [--no-open]

Serves the depthpick demo on 127.0.0.1, with terrain-file open if given:
GeoTIFF, PNG, WebP, JPEG, ESRI ASCII grid, SRTM .hgt or .zip, XYZ, or raw.

  --port N    listen on port N (default ${DEFAULT_PORT}; 0 takes any free port)
  --no-open   don't open a browser
  --help      show this text
  --version   show the version`;

export interface Arguments {
  file: string | undefined;
  port: number;
  open: boolean;
  help: boolean;
  version: boolean;
}

export function parseArguments(args: string[]): Arguments {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      port: { type: 'string', default: String(DEFAULT_PORT) },
      'no-open': { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h', default: false },
      version: { type: 'boolean', short: 'v', default: false },
    },
  });
  if (positionals.length > 1) throw new Error(`expected one terrain file, got ${positionals.length}`);
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) {
    throw new Error(`--port must be a whole number from 0 to 65535, got "${values.port}"`);
  }
  return {
    file: positionals[0],
    port: Number(values.port),
    open: !values['no-open'],
    help: values.help,
    version: values.version,
  };
}
