// Talking to the server. Addresses are relative, and so carry the token that the page's own address has.

export class Refusal extends Error {
  constructor({ cause, place = "", remedy = "" }) {
    super(cause);
    this.place = place;
    this.remedy = remedy;
  }
}

// Each answer says how many changes the server has seen, from this tab or another.
export const heard = { revision: null };

/** A value in the query may be a list. */
async function request(path, query, options) {
  const pairs = Object.entries(query).flatMap(([key, values]) => [values].flat().map((value) => [key, value]));
  const given = pairs.filter(([, value]) => value != null && value !== "");
  const response = await fetch(`api/${path}?${new URLSearchParams(given)}`, options).catch(() => {
    const remedy = "If it was stopped, start `flowpinch open` again. Your study is among its recent ones.";
    throw new Refusal({ cause: "the workbench does not answer", remedy });
  });
  heard.revision = Math.max(heard.revision, Number(response.headers.get("flowpinch-revision")));
  if (response.ok) return response;
  const isExplained = response.headers.get("content-type") === "application/json";
  throw new Refusal(isExplained ? await response.json() : { cause: await response.text() });
}

export const get = async (path, query = {}) => (await request(path, query)).json();

export const post = async (path, query = {}, body = null) =>
  (await request(path, query, { method: "POST", body })).json();

/** JSON has no NaN, and would pass a mistyped number off as a blank. */
export const writeJson = (body) =>
  JSON.stringify(body, (_, value) => {
    if (!Number.isNaN(value)) return value;
    throw new Refusal({ cause: "a field holds no clear number", remedy: "Correct the one that is marked in red." });
  });

/** Gives what the user should know of the file. */
export async function download(kind, query) {
  const response = await request(`download/${kind}`, query);
  const link = document.createElement("a");
  link.download = decodeURIComponent(response.headers.get("content-disposition").split("''")[1]);
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return decodeURIComponent(response.headers.get("flowpinch-notes")).split("\n").filter(Boolean);
}
