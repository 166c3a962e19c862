/** Gives a sentence on what happened. Where the clipboard is refused, it calls `select`. */
export async function copyText(text: string, select: () => void): Promise<string> {
  try {
    await navigator.clipboard.writeText(text);
    return "Copied.";
  } catch {
    select();
    return "The browser refused the clipboard. The text is selected for you to copy.";
  }
}
