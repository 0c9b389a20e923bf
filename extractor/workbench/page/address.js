// The page's address holds the view and what is picked in it, as in #grid?network=own&period=2.

// The keys of `session.picked` that stand in the address, each with its value where the address has none
const ADDRESSED = { page: "", network: "", period: null, project: null, duty: "", form: "", section: "" };

export function readAddress(address = location.hash) {
  const [view, query] = address.slice(1).split("?");
  const given = new URLSearchParams(query);
  const read = (key, blank) => {
    if (blank === "") return given.get(key) ?? blank;
    return /^\d+$/.test(given.get(key)) ? Number(given.get(key)) : blank;
  };
  return { view, picked: Object.fromEntries(Object.entries(ADDRESSED).map(([key, blank]) => [key, read(key, blank)])) };
}

/** A new place is one that Back returns from. */
export function writeAddress({ view, picked }, { isNewPlace = false } = {}) {
  const given = Object.keys(ADDRESSED).filter((key) => (picked[key] ?? "") !== "");
  const query = String(new URLSearchParams(given.map((key) => [key, picked[key]])));
  const address = query ? `#${view}?${query}` : `#${view}`;
  if (address !== location.hash) history[isNewPlace ? "pushState" : "replaceState"](null, "", address);
}
