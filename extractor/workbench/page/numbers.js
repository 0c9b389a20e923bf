// The page's one field for a number. A browser's own drops a decimal comma without a word, and reads 12,5 as 125.

import { html } from "./dom.js";

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const EITHER_WAY = /^[+-]?[1-9]\d{0,2},\d{3}$/; // the page writes 7,500 for 7500, and half the world for 7.5
// Thousands in groups of three, and perhaps decimals after another mark
const GROUPED = /^(?<whole>[+-]?[1-9]\d{0,2}(?<mark>[,.\s'’])\d{3}(\k<mark>\d{3})*)(?!\k<mark>)([.,](?<rest>\d*))?$/;

/** The number in a text with a decimal point or comma: null if it is blank, and NaN if it is none or could be two. */
export function parseNumber(text) {
  const typed = text.trim().replace(/^[−–]/, "-");
  if (typed === "") return null;
  if (EITHER_WAY.test(typed)) return Number.NaN;
  const { whole, mark, rest = "" } = typed.match(GROUPED)?.groups ?? {};
  const pointed = typed.replace(",", ".");
  if (!PLAIN.test(pointed)) return whole ? Number(`${whole.replaceAll(mark, "")}.${rest}`) : Number.NaN;
  return Number.isFinite(Number(pointed)) ? Number(pointed) : Number.NaN;
}

export const readNumber = (input) => parseNumber(input.value);

/** Why a text is no clear number; empty if it is one, or is blank. */
export function explainNumber(text) {
  const typed = text.trim();
  if (EITHER_WAY.test(typed))
    return `Is that ${typed.replace(",", "")} or ${typed.replace(",", ".")}? Type one of them.`;
  return Number.isNaN(parseNumber(typed)) ? "Type a number, such as 12.5 or 12,5, without a unit." : "";
}

function findFault(input) {
  const number = readNumber(input);
  if (number !== null && input.min !== "" && number < Number(input.min)) return `The least is ${input.min}.`;
  if (number !== null && input.max !== "" && number > Number(input.max)) return `The most is ${input.max}.`;
  return explainNumber(input.value);
}

/** Mark a field that holds no clear number, which keeps its form from being sent. Call it after setting `value`. */
export function checkNumber(input) {
  input.setCustomValidity(findFault(input));
  input.ariaInvalid = String(input.validity.customError);
  return !input.validity.customError;
}

/** It takes an input's attributes, `min` and `max` too. Once it is left, it shows the number as it was understood. */
export function numberField({ oninput, onchange, ...attributes } = {}) {
  const input = html("input", { inputmode: "decimal", autocomplete: "off", spellcheck: "false", ...attributes });
  input.addEventListener("input", (event) => {
    checkNumber(input);
    oninput?.(event);
  });
  input.addEventListener("change", (event) => {
    if (!checkNumber(input)) return input.reportValidity();
    input.value = readNumber(input) ?? "";
    onchange?.(event);
  });
  checkNumber(input);
  return input;
}
