// Names for key presses, which hold on any keyboard layout.

/** A Latin letter or a digit: the one typed, or else the one that this key has on a US keyboard. */
export function latin(event) {
  if (/^[a-z0-9]$/i.test(event.key)) return event.key.toUpperCase();
  const [, letter, digit] = event.code.match(/^(?:Key(.)|Digit(.))$/) ?? [];
  return letter ?? digit;
}

/** Such as "H", "Shift+S", "Ctrl+Z" or "ArrowLeft". The Command key counts as Ctrl. */
export function keyName(event) {
  const held = [
    (event.ctrlKey || event.metaKey) && "Ctrl",
    event.altKey && "Alt",
    event.shiftKey && "Shift",
  ];
  return [...held.filter(Boolean), latin(event) ?? event.key].join("+");
}

export const isTyping = (event) => event.target.matches("input, select");
