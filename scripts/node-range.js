/** For ranges of the form `^a.b.c || >=a.b.c`. It runs before anything is installed, so it can't use semver. */
export function isSupported(version, range) {
  const [major, minor] = version.split('.').map(Number);
  return range.split('||').some((part) => {
    const [first, second = 0] = part.match(/\d+/g).map(Number);
    return major === first ? minor >= second : major > first && part.includes('>=');
  });
}
