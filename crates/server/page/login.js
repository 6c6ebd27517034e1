// A browser keeps a link's # from the server, but carries it across the redirect that follows the form.

const form = document.forms[0];
form.addEventListener("submit", () => (form.action = `login${location.hash}`));
