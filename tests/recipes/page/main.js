// The query is a recipe's name, such as ?splats.
const load = import.meta.glob('./*-checks.js')[`./${location.search.slice(1)}-checks.js`];
window.ready = load().then(({ checks }) => (window.checks = checks));
