import { onPress, part } from './dom.js';
import { Setting } from './setting.js';

/** Follows the system until the user chooses the other theme. */
export function watchTheme(changed: () => void): void {
  const choice = new Setting('localStorage', 'theme');
  const system = matchMedia('(prefers-color-scheme: dark)');
  const ofSystem = (): string => (system.matches ? 'dark' : 'light');
  const current = (): string => choice.value ?? ofSystem();
  const other = (): string => (current() === 'dark' ? 'light' : 'dark');
  const apply = (): void => {
    document.documentElement.style.colorScheme = current();
    const toggle = part('button', 'theme');
    toggle.title = toggle.ariaLabel = `Use the ${other()} theme`;
    changed();
  };
  onPress('theme', () => {
    choice.value = other() === ofSystem() ? null : other();
    apply();
  });
  system.addEventListener('change', apply);
  apply();
}

/** A colour of the style sheet as it is now, for the canvas, which knows no variables. */
export function themeColour(variable: string): string {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--${variable})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}
