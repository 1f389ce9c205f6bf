/** Makes an element. Strings become text nodes, so nothing in the data is ever read as markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function button(label: string, description: string, onClick: () => void): HTMLButtonElement {
  const element = make('button', { type: 'button', title: description, 'aria-label': description }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** A row of radio buttons. */
export function choice<Value extends string>(
  name: string,
  labels: Record<Value, string>,
  initial: NoInfer<Value>,
  onChange: (value: Value) => void,
): HTMLElement {
  const options = (Object.keys(labels) as Value[]).map((value) => {
    const input = make('input', { type: 'radio', name });
    input.checked = value === initial;
    input.addEventListener('change', () => onChange(value));
    return make('label', {}, input, labels[value]);
  });
  return make('div', { class: 'choice', role: 'radiogroup', 'aria-label': name }, ...options);
}
