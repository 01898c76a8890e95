/** A URL without its query and fragment; any other name as it is. */
export const withoutQuery = (name: string): string => name.replace(/^\w+:\/\//.test(name) ? /[?#].*/s : /\?.*/s, '');

/** The file's own name, then those of the folders and the archive around it. */
export const namesOutward = (name: string): string[] => withoutQuery(name).split(/[\\/]/).reverse();

export const baseName = (name: string): string => namesOutward(name)[0];

/** In lower case and without the dot; empty when there is none. */
export const extension = (name: string): string => /\.(\w+)$/.exec(baseName(name))?.[1].toLowerCase() ?? '';

export const withoutExtension = (name: string): string => name.replace(/\.\w+$/, '');
