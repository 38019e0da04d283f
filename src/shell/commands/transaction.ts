import { invalidArgument } from '../../core/arguments.js';
import type { Call, Command } from '../command.js';
import type { Transactions } from '../transactions.js';

export const begin: Command = {
  summary: 'begin a transaction',
  description: `Until commit, others see none of your changes. A command that fails, or that Ctrl-C stops,
is undone alone, and the transaction stays open. A second begin needs a second commit. Leaving the
shell rolls back. Without begin, each command is a transaction of its own.`,
  local: true,
  async run(call) {
    const transactions = transactionsOf(call);
    await transactions.begin();
    const { depth } = transactions;
    call.out.line(depth === 1 ? 'Transaction started' : `Nested transaction started (${depth})`);
  },
};

export const commit: Command = {
  summary: 'end the last begin; the outermost commit keeps the changes',
  local: true,
  async run(call) {
    const transactions = transactionsOf(call);
    await transactions.commit();
    const { depth } = transactions;
    call.out.line(
      depth === 0 ? 'Transaction committed' : `Nested transaction ended (${depth} open)`,
    );
  },
};

export const rollback: Command = {
  summary: 'undo everything since the first begin',
  local: true,
  async run(call) {
    await transactionsOf(call).rollBack();
    call.out.line('Transaction rolled back');
  },
};

function transactionsOf({ shell, depth }: Call): Transactions {
  if (depth === 0) return shell.transactions;
  throw invalidArgument('The commands of -c are one transaction, and cannot begin or end another.');
}
