/** A URL without its query and fragment; any other name as it is. */
export const withoutQuery = (name: string): string => name.replace(/^\w+:\/\//.test(name) ? /[?#].*/s : /\?.*/s, '');

export const baseName = (name: string): string => withoutQuery(name).split(/[\\/]/).pop() ?? '';

/** In lower case and without the dot; empty when there is none. */
export const extension = (name: string): string => /\.(\w+)$/.exec(baseName(name))?.[1].toLowerCase() ?? '';

export const withoutExtension = (name: string): string => name.replace(/\.\w+$/, '');
