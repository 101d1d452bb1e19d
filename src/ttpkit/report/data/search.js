"use strict";
// Finds instances by their full names, their short names, parts of either, and their sources.
const SPELLINGS = [
  [/^.*[\\/](?=.*\.(ttp|txt|sol))|\.(ttp|txt|sol)\b.*/g, ""],
  [/[\s_,:;/"'-]+/g, " "],
  [/\b(uncorr\w* (with )?s(i\w*)?|similar)\b( w(e\w*)?\b)?/g, "usw"],
  [/\buncorr\w*/g, "unc"],
  [/\b(bounded( strongly)?|strongly)( corr\w*)?/g, "bsc"],
];
const termsOf = (text) =>
  SPELLINGS.reduce((spelled, [from, to]) => spelled.replace(from, to), text.toLowerCase()).split(" ").filter(Boolean);
const isSmall = (term) => /^(0?[1-9]|10)$/.test(term);

// A number up to 10 is the items per city or the capacity. Its place says which, as in "a280 10 unc 09".
function numberTest(terms, place) {
  const number = Number(terms[place]), [before, after] = [terms.slice(0, place), terms.slice(place + 1)];
  const isKind = (term) => /^(bsc|usw|unc)$/.test(term);
  const perCity = (entry) => entry.perCity === number, capacity = (entry) => entry.capacity === number;
  if (before.some((term) => isSmall(term) || /^n\d/.test(term))) return capacity;
  if (after.some((term) => isSmall(term) || isKind(term))) return perCity;
  if (before.some(isKind) || terms[place].startsWith("0")) return capacity;
  return (entry) => perCity(entry) || capacity(entry);
}

function finder(entries) {
  const having = new Map();
  for (const entry of entries) {
    const words = [entry.instance, entry.kind, entry.source, entry.published_source].join(" ").toLowerCase();
    for (const word of [...words.split(/[\s_:-]+/), ...entry.instance.match(/\d+/g)]) {
      having.set(word, (having.get(word) ?? new Set()).add(entry));
    }
  }
  // A term that is a whole word of any entry must match a whole word: "n279" is not to find n2790.
  const matching = (term) =>
    having.get(term) ?? new Set([...having].flatMap(([word, found]) => (word.includes(term) ? [...found] : [])));
  return (text) => {
    const terms = termsOf(text), sets = terms.filter((term) => !isSmall(term)).map(matching);
    const numbers = terms.flatMap((term, place) => (isSmall(term) ? [numberTest(terms, place)] : []));
    const [fewest = entries] = sets.sort((a, b) => a.size - b.size);
    return [...fewest].filter((entry) => sets.every((set) => set.has(entry)) && numbers.every((test) => test(entry)));
  };
}
